"""The child process that draws a PDF's page: see `losmimo_gui.floor_plan.pdf_process`."""

import json
import sys
from pathlib import Path

import pypdfium2 as pdfium


def main(source: str, number: str, longest_side: str, folder: str) -> None:
    """Write the page's `pixels` as RGBX, and an `answer` that describes them or names the fault."""
    answer: dict[str, object]
    try:
        document = pdfium.PdfDocument(source)
        if int(number) > len(document):
            answer = {"fault": f"has no page {number}. Its last is page {len(document)}."}
        else:
            page = document[int(number) - 1]
            bitmap = page.render(scale=int(longest_side) / max(page.get_size()), rev_byteorder=True, prefer_bgrx=True)
            Path(folder, "pixels").write_bytes(bytes(bitmap.buffer))
            answer = {"shape": [bitmap.width, bitmap.height, bitmap.stride], "pages": len(document)}
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
            answer = {"fault": "is encrypted. Save a copy with no password, and open that."}
        else:
            answer = {"fault": "is a damaged PDF. Save or print it again as a PDF."}
    Path(folder, "answer").write_text(json.dumps(answer), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
