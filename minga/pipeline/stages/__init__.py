"""One module a stage. What a module imports is what its fingerprint covers."""
