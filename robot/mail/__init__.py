"""Mail in and out: IMAP, MIME and SMTP."""
