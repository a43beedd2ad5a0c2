"""Opens the file that `tracer check` is given."""

from tracer.files import decoded_text, read_bytes


def read_table(name: str) -> str:
    """The text of a file, or a workbook's sheet as tab-separated text.

    The encoding is guessed if necessary. A wrong guess does little harm to a table of numbers.
    """
    data = read_bytes(name)
    if data.startswith(b"PK\x03\x04"):
        from tracer.grading.tables.workbook import sheet_text  # openpyxl is slow to import

        return sheet_text(data, name)
    return decoded_text(data, name, guess_code_page=True)
