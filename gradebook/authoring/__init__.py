"""Problems that an instructor writes or adapts."""
