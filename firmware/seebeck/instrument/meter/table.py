"""A bench meter's commands, in the form of `commands.table`."""

from seebeck.compat import const
from seebeck.instrument.meter import clock, data, setup, summaries
from seebeck.instrument.meter.accepted import Accepted, card_type
from seebeck.instrument.meter.setup import SLOT, Field, Limit, LimitState
from seebeck.instrument.meter.summaries import Summary
from seebeck.instrument.settings import ChannelSettings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Rows

# Any of these makes the connection a meter's.
OWN: "Rows" = (
    ("CONFigure:VOLTage[:DC] [range[,resolution]]", setup.configure_voltage),
    ("MEASure:VOLTage[:DC]? [range[,resolution]]", data.measure_voltage),
    ("[SENSe:]FUNCtion[?] text", setup.function),
    ("ROUTe:SCAN[?] (@list)", setup.scan_list),
    ("ROUTe:SCAN:SIZE?", setup.scan_size),
    ("TRIGger:SOURce[?] IMMediate|TIMer|BUS", setup.trigger_source),
    ("TRIGger:TIMer[?] seconds", setup.trigger_timer),
    ("TRIGger:COUNt[?] count|INFinity", setup.trigger_count),
    ("*TRG", data.trigger),
    ("ABORt", data.abort),
    ("SYSTem:PRESet", data.preset),
    ("DATA:POINts?", data.points),
    ("DATA:REMove? count", data.remove),
    ("R? [count]", data.remove_as_block),
    ("DATA:LAST? [1]", data.last),
    ("FORMat:READing:UNIT[?] ON|OFF", Field("unit")),
    ("FORMat:READing:TIME[?] ON|OFF", Field("time")),
    ("FORMat:READing:CHANnel[?] ON|OFF", Field("channel")),
    ("FORMat:READing:ALARm[?] ON|OFF", Field("alarm")),
    ("FORMat:READing:TIME:TYPE[?] RELative|ABSolute", setup.time_type),
    ("SYSTem:DATE[?] year,month,day", clock.date),
    ("SYSTem:TIME[?] hours,minutes,seconds", clock.time_of_day),
    ("SYSTem:TIME:SCAN?", data.scan_time),
    ("CALCulate:LIMit:UPPer:STATe[?] ON|OFF", LimitState(ChannelSettings.high_millicelsius)),
    ("CALCulate:LIMit:LOWer:STATe[?] ON|OFF", LimitState(ChannelSettings.low_millicelsius)),
    ("CALCulate:AVERage:PTPeak?", Summary(summaries.span, True)),
    ("ROUTe:MONitor[:CHANnel][?]", data.monitor),
    ("ROUTe:MONitor:DATA?", data.monitor_data),
    ("STATus:QUEStionable:CONDition?", data.overflow_condition),
    ("STATus:QUEStionable[:EVENt]?", data.overflow_event),
    ("STATus:OPERation:CONDition?", data.scanning),
    ("SYSTem:CTYPe? slot", card_type),
    ("DISPlay[:STATe][?] value", Accepted("1")),
    ("DISPlay:TEXT[?] value", Accepted('""')),
    ("DISPlay:TEXT:CLEar", Accepted()),
    ("ROUTe:MONitor:STATe[?] value", Accepted("0")),
    ("ROUTe:CHANnel:DELay[?] value", Accepted("0")),
    ("ROUTe:CHANnel:DELay:AUTO[?] value", Accepted("1")),
    ("ROUTe:OPEN", Accepted()),
    ("ROUTe:CLOSe[:EXCLusive]", Accepted()),
    ("SYSTem:CPON value", Accepted()),
    ("STATus:PRESet", Accepted()),
    ("MEMory:STATe:RECall:AUTO[?] value", Accepted("1")),
    ("[SENSe:]TEMPerature:NPLCycles[?] value", Accepted("1")),
    ("[SENSe:]TEMPerature:APERture[?] value", Accepted("0.02")),
    ("[SENSe:]TEMPerature:TRANsducer:TCouple:CHECk[?] value", Accepted("1")),
    ("[SENSe:]VOLTage[:DC]:NPLCycles[?] value", Accepted("1")),
    ("[SENSe:]VOLTage[:DC]:APERture[?] value", Accepted("0.02")),
    ("[SENSe:]VOLTage[:DC]:RANGe[?] value", Accepted("0.1")),
    ("[SENSe:]VOLTage[:DC]:RANGe:AUTO[?] value", Accepted("1")),
    ("[SENSe:]VOLTage[:DC]:RESolution[?] value", Accepted("0.000001")),
    ("[SENSe:]ZERO:AUTO[?] value", Accepted("1")),
    ("INPut:IMPedance:AUTO[?] value", Accepted("0")),
    ("[SENSe:]TEMPerature:TRANsducer:TYPE[?] value", Accepted("TC", ("TCouple", "DEFault"))),
    ("INSTrument:DMM[?] value", Accepted("1", ("ON", "1"))),
    ("CALCulate:SCALe:STATe[?] value", Accepted("0", ("OFF", "0"))),
)
# On a meter's connection, these stand in for the commands of the same name.
CONFIGURING: "Rows" = (
    ("CONFigure:TEMPerature [TC[,type]]", setup.configure_temperature),
    ("MEASure:TEMPerature? [TC[,type]]", data.measure_temperature),
    ("CONFigure?", setup.configuration),
    ("*OPC[?]", data.operation_complete),
    ("*WAI", data.wait),
)
# And so do these, unless their list counts from 1. So `(@1)` always asks for its temperature now.
READING: "Rows" = (
    ("READ?", data.read),
    ("INITiate[:IMMediate]", data.initiate),
    ("FETCh?", data.fetch),
    ("CALCulate:AVERage:MINimum?", Summary(lambda statistics: statistics.minimum)),
    ("CALCulate:AVERage:MAXimum?", Summary(lambda statistics: statistics.maximum)),
    ("CALCulate:AVERage:AVERage?", Summary(lambda statistics: statistics.mean())),
    ("CALCulate:AVERage:COUNt?", summaries.count),
    ("CALCulate:AVERage:CLEar", summaries.clear_statistics),
    ("CALCulate:LIMit:UPPer[?] temperature|OFF", Limit(ChannelSettings.high_millicelsius)),
    ("CALCulate:LIMit:LOWer[?] temperature|OFF", Limit(ChannelSettings.low_millicelsius)),
)
_WITH_CONFIGURING = CONFIGURING + OWN
_ALL = READING + _WITH_CONFIGURING


def rows_for(request: "Request") -> "Rows":
    if request.connection.meter is None:
        return OWN
    last = request.parameters[-1] if request.parameters else ""
    first_channel = last[2:].replace(":", ",").replace(")", ",").split(",")[0].strip()
    counts_from_1 = last.startswith("(@") and len(first_channel) < len(str(SLOT))
    return _WITH_CONFIGURING if counts_from_1 else _ALL
