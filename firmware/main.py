from hydrostand import supervisor

supervisor.run()
