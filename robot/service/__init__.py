"""What wires the core to the mailbox and the store."""
