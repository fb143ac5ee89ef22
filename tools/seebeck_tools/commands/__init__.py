"""One module a subcommand, each with a click `command`. Import heavy libraries inside it."""
