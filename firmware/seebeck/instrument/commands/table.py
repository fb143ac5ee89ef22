"""Every command but those that follow from a setting's declaration. `help` and the docs too.

In a header, small letters and square brackets may be left out, and [?] marks a value that can
also be asked. A command takes parameters only if its row shows some. A bench meter's commands
are in `meter.table`, which takes room only on a board whose scripts use them.
"""

from seebeck.compat import const
from seebeck.instrument.commands import (
    artisan,
    calibrate,
    configure,
    people,
    readings,
    saving,
    system,
)
from seebeck.instrument.commands.readings import Latest

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Rows

# fmt: off
TOPICS: "tuple[tuple[str, Rows], ...]" = (
    ("For people", (
        ("HELP [word]", people.show_help),
        ("STATus", people.show_status),
        ("ALARM [LOW|FAST|STALLED] value|OFF", people.alarm),
        ("UNIT C|F|K", people.unit),
        ("SAVE [FORCE]", people.save),
    )),
    ("Readings", (
        ("MEASure:TEMPerature? [TC[,type]]", readings.measure),
        ("CONFigure:TEMPerature [TC[,type]]", configure.select),
        ("CONFigure?", configure.configuration),
        ("READ?", readings.read),
        ("INITiate[:IMMediate]", readings.initiate),
        ("FETCh[:TEMPerature]?", Latest(readings.temperature)),
        ("FETCh:STATus?", Latest(readings.status)),
        ("FETCh:WARNing?", Latest(readings.warnings)),
        ("FETCh:TIME?", Latest(readings.time_stamp)),
        ("FETCh:VOLTage[:DC]?", Latest(readings.voltage)),
        ("MEASure:VOLTage[:DC]?", readings.measure_voltage),
        ("[SENSe:]TEMPerature:RJUNction?", Latest(readings.cold_junction)),
        ("UNIT:TEMPerature[?] C|F|K", configure.unit),
    )),
    ("Probes", (
        ("SAMPle:MISSed?", Latest(readings.missed_periods)),
    )),
    ("Statistics", (
        ("CALCulate:AVERage:MINimum?", Latest(readings.minimum)),
        ("CALCulate:AVERage:MAXimum?", Latest(readings.maximum)),
        ("CALCulate:AVERage:AVERage?", Latest(readings.mean)),
        ("CALCulate:AVERage:COUNt?", Latest(readings.count)),
        ("CALCulate:AVERage:CLEar", configure.clear_statistics),
        ("CALCulate:RATE?", Latest(readings.rate)),
        ("CALCulate:RATE:HOUR?", Latest(readings.hourly_rate)),
        ("CALCulate:DIFFerence?", readings.difference),
    )),
    ("Alarms", (
        ("CALCulate:LIMit:CONDition?", Latest(readings.alarm)),
        ("CALCulate:LIMit:CLEar", configure.clear_alarm),
    )),
    ("Calibration", (
        ("CALibration:PROBe[?] [type,]measured,true,...|NONE", calibrate.probe),
        ("CALibration:EXPort?", calibrate.export),
        ("CALibration:CLEar", calibrate.clear),
        ("CALibration:REQuire ADC|RJUN,chip", calibrate.require),
    )),
    ("Stream", (
        ("STReam[:STATe][?] ON|OFF", configure.stream),
        ("SYSTem:REMote", configure.remote),
        ("SYSTem:RWLock", configure.remote),
        ("SYSTem:LOCal", configure.local),
        ("STReam:DROPped?", system.dropped_lines),
        ("CAPTure [rate]", readings.capture),
        ("CAPTure:CHECk [rate]", readings.check_capture),
    )),
    ("System", (
        ("SYSTem:SAVE [FORCE]", saving.save),
        ("SYSTem:SETTings?", saving.export),
        ("SYSTem:ERRor[:NEXT]?", system.next_error),
        ("SYSTem:ERRor:COUNt?", system.error_count),
        ("SYSTem:CHANnels?", system.channel_count),
        ("SYSTem:BOARd?", system.profile),
        ("SYSTem:RESet:CAUSe?", system.reset_cause),
        ("SYSTem:VERSion?", system.version),
    )),
    ("Common", (
        ("*IDN?", system.identify),
        ("*RST", configure.reset),
        ("*SAV [0]", saving.save_in_place_0),
        ("*RCL [0]", saving.recall),
        ("*CLS", system.clear_status),
        ("*TST?", system.self_test),
        ("*OPC[?]", system.operation_complete),
        ("*WAI", system.wait),
        ("*OPT?", system.options),
        ("*STB?", system.status_byte),
        ("*ESR?", system.event_status),
        ("*ESE[?] 0 to 255", system.event_mask),
        ("*SRE[?] 0 to 255", system.service_mask),
    )),
)
# fmt: on

# These take the TC4's grammar, in place of SCPI's.
ARTISAN: "Rows" = (
    ("CHAN four digits", artisan.channels),
    ("UNITS C|F", artisan.units),
    ("FILT percentages", artisan.filters),
    ("READ", artisan.read),
    ("OT1 ...", artisan.ignore),
    ("OT2 ...", artisan.ignore),
    ("IO3 ...", artisan.ignore),
    ("DCFAN ...", artisan.ignore),
    ("PID ...", artisan.ignore),
)
