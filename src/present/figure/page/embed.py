"""usage: embed.py OUTPUT.c PAGE.html FILE...

Puts each file into the page, in place of the tag that links to it, and writes the page as two C strings: what comes
before its data, and what comes after.
"""
import sys
from pathlib import Path


def inlined(page: str, path: Path) -> str:
    link, tag = ((f'<link rel="stylesheet" href="{path.name}">', "style") if path.suffix == ".css"
                 else (f'<script src="{path.name}"></script>', "script"))
    if link not in page:
        sys.exit(f"embed.py: the page has no {link}")
    return page.replace(link, f"<{tag}>\n{path.read_text(encoding='utf-8')}</{tag}>")


def as_c(name: str, text: str) -> str:
    lines = ("".join(f"\\{byte:03o}" for byte in line) for line in text.encode().splitlines(keepends=True))
    return f"const char {name}[] =\n" + "\n".join(f'    "{line}"' for line in lines) + ";\n"


def main(output: Path, source: Path, *files: Path) -> None:
    page = source.read_text(encoding="utf-8")
    for path in files:
        page = inlined(page, path)
    before, after = page.split("@DATA@")
    output.write_text(as_c("page_before_data", before) + as_c("page_after_data", after), encoding="ascii")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
