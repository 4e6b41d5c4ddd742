"""Tenderbox: a local, stateful payment gateway emulator built around split tender."""
