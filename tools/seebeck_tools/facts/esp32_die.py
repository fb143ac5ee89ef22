"""The die sensor of an ESP32-S3 or ESP32-C3. The first ESP32's is not fit for use."""

from dataclasses import replace

from seebeck_tools.facts import rp2_die

FACTS = replace(rp2_die.FACTS, processors=("esp32s3", "esp32c3"))
