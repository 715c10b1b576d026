"""Results as people get them: reports, tables, diplomas and the site."""
