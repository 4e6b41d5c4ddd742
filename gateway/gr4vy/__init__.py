"""Gr4vy and Wpay: one primary payment method and up to ten gift cards, all or nothing."""
