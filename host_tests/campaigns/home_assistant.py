"""Has Home Assistant's own code judge what a simulated board sends to mosquitto.

    python -m campaigns.home_assistant PYTHON

PYTHON is an interpreter that has the package homeassistant.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from support.counterparts import Mosquitto
from support.networked import Networked, everything_on

NAME = '{{1+1}} "é"#'


def published():
    """The discovery message, and the last payload on every topic, with the second probe open."""
    with tempfile.TemporaryDirectory() as folder, Mosquitto(Path(folder)) as broker:
        profile = everything_on(without=("display",), mqtt=f"127.0.0.1:{broker.port}")
        with Networked(profile) as board:
            board.companions.append(broker)
            board.bench.inject("open", 2)
            board.start().tell(f"ROUT:CHAN:LAB '{NAME}',(@1)")
            board.wait_for(lambda: len(broker.readings(2)) > 2)
    return {each.topic: each.payload.decode() for each in broker.messages}


def main(python):
    judge = Path(__file__).with_name("home_assistant_judge.py")
    output = subprocess.check_output([python, "-P", judge], input=json.dumps(published()).encode())
    version, states = json.loads(output)
    print(f"Home Assistant {version} makes these of it: {states}")
    assert round(float(states.pop(NAME))) == 300
    assert states == {
        f"{NAME} status": "ok",
        f"{NAME} alarm": "none",
        "Flue": "unknown",
        "Flue status": "open",
        "Flue alarm": "fault",
    }


if __name__ == "__main__":
    main(sys.argv[1])
