"""What a report's page holds."""

import base64
import json
import re
import zlib


def read_report(path):
    packed = re.search('plain">(.*?)<', path.read_text())[1]
    return json.loads(zlib.decompress(base64.b64decode(packed)))
