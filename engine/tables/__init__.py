"""The one reader of tables that people bring: files, drops and pastes, to typed rows."""
