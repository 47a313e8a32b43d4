from minga.flows.cli import main

main()
