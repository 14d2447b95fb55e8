from orthoduck.cli.app import main

main()
