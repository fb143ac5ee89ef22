"""Well-formed command lines, and the words of their grammar."""

import re

from seebeck_tools.generator.command_list import accepted_headers, entries, stand_in_entries

_ENTRIES = entries() + stand_in_entries()
_OF_OUTPUTS = [
    "LOG:CLOC 1797760800.5;CLOC?;STAT?;SEGM?;DATA? 1",
    'NETW:SECR alert_url,"http://alerts.test:80/topic";SECR?;STAT?',
    'SYST:PASS:CDIS;STAT?;:SYST:PASS "cone ten, reduction"',
]
_CHAINS = [
    "ROUT:SCAN (@101:102);:FORM:READ:TIME ON;UNIT ON;CHAN ON;ALAR ON;TIME:TYPE ABS;:INIT;*WAI;R? 1",
    "TRIG:SOUR BUS;COUN 2;:INIT;*TRG;*TRG;*OPC;:FETC?;:CALC:AVER:PTP? (@101);COUN? (@101)",
    "CONF:VOLT:DC (@101);:INIT;*WAI;:CALC:AVER:MAX? (@101);:CALC:LIM:UPP 10,(@101)",
    "ABOR;:CALC:LIM:UPP 900F,(@101);UPP:STAT OFF,(@101);STAT ON,(@101);:CALC:LIM:UPP? (@101)",
    "ABOR;:CONF:VOLT:DC 0.1,1UV,(@102);:CONF?;:MEAS:TEMP? TC,K,(@101);:FETC?;:DATA:LAST? (@101)",
    "TRIG:COUN INF;:INIT;:CALC:AVER:CLE (@101);:ABOR;:TRIG:SOUR BUS;:READ?",
    "SYST:SAVE;*RCL 0;:SYST:SETT?",
]
_EXAMPLES = [entry.example for entry in _ENTRIES] + _OF_OUTPUTS + _CHAINS
_ACCEPTED = [re.sub(r"\[.*?\]|\|.*", "", header) + " 1" for header in accepted_headers()]
_QUERIES = [each.example.split()[0] + "?" for each in _ENTRIES if "[?]" in each.form]

LINES = [line.encode() for line in _QUERIES + _ACCEPTED + _EXAMPLES]
WORDS = sorted({word.encode() for each in _ENTRIES for word in re.findall(r"\w+", each.form)})
WORDS += b"MIN MAX DEF INF OFF ; ;: ? * (@) (@2:1) (@101,102) ,(@1) MV CEL E-3 \b \x1b[A".split()
# After these, a well-formed command may rightly take hours.
SLOWING = re.compile(rb"TIM|COUN", re.IGNORECASE)
PUT_BACK = "*RST;:CAL:CLE (@1:2);:UNIT:TEMP C;:STR OFF"
