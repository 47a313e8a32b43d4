"""The search for a good agenda: a greedy start, small MIPs, and one box all week."""
