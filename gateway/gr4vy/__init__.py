"""Gr4vy's and Wpay's rules and words: one primary method and up to ten gift cards, all or nothing.

`gateway.giftcards` is their HTTP side. The Merchant Interface and the control API use them too.
"""
