from seebeck_tools.cli import main

main()
