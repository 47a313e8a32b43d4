"""The most that Minga reads. A large campus has 1,300 doctors and 800 boxes."""

MAX_UNPACKED_MB = 100
MAX_DOCTORS = 10_000
MAX_BOXES = 5_000
