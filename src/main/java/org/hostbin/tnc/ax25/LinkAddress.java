package org.hostbin.tnc.ax25;

import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;

/** The two ends of a link and its sequence numbers, which together shape each of its frames. */
record LinkAddress(Callsign local, Route route, boolean extended) {
  static LinkAddress replyingTo(Frame heard) {
    return new LinkAddress(heard.route().destination(), heard.routeBack(), false);
  }

  int modulus() {
    return extended ? 128 : 8;
  }

  /** How often each frame is transmitted: once, and again by each digipeater. */
  int hops() {
    return 1 + route.via().size();
  }

  long bitsOnAllHops(Frame frame) {
    return (long) Hdlc.bitsOnAir(frame.encode()) * hops();
  }

  Frame command(FrameType unnumbered, Bytes info) {
    return Frame.command(local, route, ControlField.unnumbered(unnumbered, true), info);
  }

  Frame response(FrameType unnumbered, boolean isFinal, Bytes info) {
    return Frame.response(local, route, ControlField.unnumbered(unnumbered, isFinal), info);
  }

  Frame poll(FrameType supervisory, int nr) {
    return Frame.command(
        local, route, ControlField.supervisory(supervisory, nr, true, extended), Bytes.EMPTY);
  }

  Frame answer(FrameType supervisory, int nr, boolean isFinal, Bytes info) {
    return Frame.response(
        local, route, ControlField.supervisory(supervisory, nr, isFinal, extended), info);
  }

  Frame information(int ns, int nr, boolean poll, int pid, Bytes info) {
    ControlField control = ControlField.information(ns, nr, extended);
    return new Frame(local, route, 0, true, poll ? control.withPoll() : control, pid, info);
  }
}
