package org.hostbin.jar;

class DireWolfLink20IT extends DireWolfLinkTests {
  DireWolfLink20IT() {
    super("2.0");
  }
}
