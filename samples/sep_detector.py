"""A star detector for vbn, on SEP. Fly it with: vbn run earth-mars --detector "python3 samples/sep_detector.py" """

import json
import sys

import numpy
import sep
from numpy.typing import NDArray

THRESHOLD_SIGMA = 3.0
FEWEST_PIXELS = 3  # A cosmic ray or a hot pixel has fewer.


def detect(pixels: NDArray[numpy.float32]) -> list[list[float]]:
    """Returns [x, y, flux] for each source. As in SEP, (0, 0) is the centre of the first pixel."""
    sky = sep.Background(pixels)
    sources = sep.extract(pixels - sky, THRESHOLD_SIGMA, err=sky.globalrms, minarea=FEWEST_PIXELS, filter_kernel=None)
    return [[float(one["x"]), float(one["y"]), float(one["flux"])] for one in sources]


# Each frame is a line of JSON and then its pixels. The answer is a line of JSON.
while line := sys.stdin.buffer.readline():
    request = json.loads(line)
    counts = numpy.frombuffer(sys.stdin.buffer.read(request["bytes"]), dtype=request["dtype"])
    frame = counts.reshape(request["height"], request["width"]).astype(numpy.float32)
    print(json.dumps({"id": request["id"], "centroids": detect(frame)}), flush=True)
