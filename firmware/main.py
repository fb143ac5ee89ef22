from seebeck.app import run

run()
