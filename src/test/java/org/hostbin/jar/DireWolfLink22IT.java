package org.hostbin.jar;

class DireWolfLink22IT extends DireWolfLinkTests {
  DireWolfLink22IT() {
    super("2.2");
  }
}
