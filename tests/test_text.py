import pytest

from wamik.errors import InputError
from wamik.text import decode, parse_json, parse_toml, read_bytes, read_document

SAMPLE = "Größe,roll (°)\n1,2\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_give_the_same_text(encoding, ending):
    assert decode(SAMPLE.replace("\n", ending).encode(encoding), "f") == SAMPLE


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Траектория сварки, первый проход", "cp1251"), ("溶接の経路です。角度は度です", "cp932")],
)
def test_other_code_pages_are_recognised(text, encoding):
    assert decode(text.encode(encoding), "f") == text


def test_a_stray_byte_and_a_code_fence_leave_the_rest_as_it_is():
    assert decode("```csv\n°,°,".encode() + b"\xe9\n```\n", "f") == "\n°,°,é\n"


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "abc".encode("utf-16")[:-1]])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(InputError, match=r"^f: .*UTF-8"):
        decode(data, "f")


def test_unreadable_files_are_named(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 11)
    assert read_bytes(tmp_path / "big", limit=11) == b"x" * 11
    for name, cause in [("big", "larger than"), ("absent", "no such file"), (".", "folder")]:
        with pytest.raises(InputError, match=cause):
            read_bytes(tmp_path / name, limit=10)


@pytest.mark.parametrize("text", ["a = [1.5]", ' {"a": [1.5]}'])
def test_a_document_is_toml_or_json(tmp_path, text):
    (tmp_path / "f").write_text(text, encoding="utf-16")
    assert read_document(tmp_path / "f") == {"a": [1.5]}


@pytest.mark.parametrize("depth", [40, 100_000])
def test_deep_nesting_is_refused(depth):
    brackets = "[" * depth + "]" * depth
    for parse, text in [
        (parse_json, brackets),
        (parse_toml, f"a = {brackets}"),
        (parse_toml, '"a,".' * depth + "a = 1"),
    ]:
        with pytest.raises(InputError, match="nested deeper"):
            parse(text, "f")


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_toml, "a = 1\nb = “x”", "line 2.*plain quotes"),
        (parse_json, '{"a": 1,\n}', "line [12].*comma after the last"),
        (parse_json, "// cell\n{}", "line 1.*delete the comments"),
        (parse_json, '{"b": 0, "a": 1, "a": 2}', "'a' stands twice"),
        (parse_json, "1" * 5000, "not valid JSON"),
    ],
)
def test_syntax_errors_say_where(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, "f")
