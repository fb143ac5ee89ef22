"""How long each command takes on the emulated RP2040, from its first byte to its answer's last."""

from seebeck_tools.generator.command_list import METER, entries
from seebeck_tools.simulator.on_rp2040 import Board

# These wait for a conversion, use the saved file, read the help text, or load the capture.
_LEFT_OUT = (
    "MEAS",
    "READ?",
    "INIT",
    "SYST:SAVE",
    "*SAV",
    "*RCL",
    "help",
    "CAPT",
    "save",
    "TRIG:SOUR BUS",
)
_INSTEAD = {
    "CAL:REQ ADC,ADS1220": "CAL:REQ ADC,MCP3424",
    "stream on": "stream off",
    "SAMP:TIM 0.5,(@1:2)": "SAMP:TIM 2.5,(@1:2)",
}
# These have long answers, or load a table or the meter's commands, so each gets a row of its own.
HEAVY = (
    "status",
    "SYST:BOAR?",
    "CAL:EXP? (@1:2)",
    "SYST:SETT?",
    "TEMP:TRAN:TC:TYPE J",
    "ROUT:SCAN:SIZE?",
)
_STEP_MS = 0.25
_PAUSE_MS = 1097  # long, and out of step with the readings, so that commands meet every stage
_PATIENCE_MS = 2000


def answer_ms(board: Board, line: str, ending: bytes) -> float:
    board.read()
    began_us, received = board.mcu.clock.micros, b""
    board.write(line.encode() + b"\n")
    while not received.endswith(ending):
        board.run_for(_STEP_MS)
        received += board.read()
        if board.mcu.clock.micros - began_us > 1000 * _PATIENCE_MS:
            raise TimeoutError(f"{line} was answered with {received!r}")
    return float(board.mcu.clock.micros - began_us) / 1000


def every_command_ms(board: Board) -> dict[str, float]:
    """Each command's example, after a pause. One that gives no answer is followed by *OPC?."""
    times_ms = {}
    listed = [entry for entry in entries() if not entry.example.startswith(_LEFT_OUT)]
    # Queries first, while every setting is still in place to be listed.
    listed.sort(key=lambda entry: "?" not in entry.example and entry.example != "status")
    listed.sort(key=lambda entry: entry.topic == METER)
    for entry in listed:
        line, ending = _INSTEAD.get(entry.example, entry.example), b"\r\n"
        if entry.topic == "Artisan":
            line += "" if line.startswith(("CHAN", "UNITS", "READ")) else "\n*OPC?"
        elif line == "status":
            line, ending = line + ";*OPC?", b";1\r\n"
        elif "?" not in line:
            line, ending = line + ";*OPC?", b"1\r\n"
        board.run_for(_PAUSE_MS)
        times_ms[entry.example] = answer_ms(board, line, ending)
    return times_ms
