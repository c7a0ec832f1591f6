"""Records as words, spreadsheets and PDFs. Pages and jobs share these, so that they cannot disagree."""
