"""Made-up terrain, and a server for it on loopback."""

from http.server import BaseHTTPRequestHandler

import numpy as np

TIFF = "/Copernicus_DSM_COG_10_N10_00_E020_00_DEM/Copernicus_DSM_COG_10_N10_00_E020_00_DEM.tif"

INSIDE = 10 + np.random.default_rng(0).random(50), 20 + np.random.default_rng(1).random(50)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, body, length = self.server.answers.get(self.path, (404, b"", 0))
        self.send_response(status)
        if length is not None:
            self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass
