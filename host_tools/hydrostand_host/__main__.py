from hydrostand_host.cli import main

main()
