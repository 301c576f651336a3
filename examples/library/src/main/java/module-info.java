module example {
  requires org.hostbin;

  provides org.hostbin.transfer.TransferProtocol with
      example.CountedProtocol;
}
