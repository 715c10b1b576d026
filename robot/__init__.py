"""logrobot. Its public interface is the command line: see docs/commands.md."""
