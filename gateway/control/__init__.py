"""The control API: JSON for test code to set the emulator up and look inside it."""
