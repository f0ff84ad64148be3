from geargen.cli.main import main

raise SystemExit(main())
