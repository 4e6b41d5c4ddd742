"""The vendors that are emulated. No other shared module imports one."""

from gateway.authorize_net.vendor import AUTHORIZE_NET
from gateway.ccg.vendor import CCG
from gateway.gr4vy.vendor import GR4VY

VENDORS = (AUTHORIZE_NET, GR4VY, CCG)
