"""Payments that pass through a shopper's browser: the hosted form (SIM) and Direct Post (DPM)."""
