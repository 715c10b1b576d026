"""The files in a zip, a gzip or a winmail.dat, never unpacked further than the caller asks."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from robot.text import decode

_UTF8_NAME = 0x800
_ATTACHMENT, _TITLE, _DATA, _PROPERTIES = 0x9002, 0x8010, 0x800F, 0x9005
_ATTRIBUTE = struct.Struct("<BHHI")
# A MAPI property with one value: its type, its id, a count of 1 and the value's length.
_LONG_NAME = re.compile(rb"([\x1e\x1f])\x00\x07\x37\x01\x00\x00\x00(....)", re.S)
_DATA_OBJECT = re.compile(rb"(\x02\x01|\x0d\x00)\x01\x37\x01\x00\x00\x00(....)", re.S)
_INTERFACE_ID = 16
_MOST_ATTRIBUTES = 100_000


class Unopenable(Exception):
    """Encrypted, cut short, or packed in a way that we do not unpack."""


class Member(NamedTuple):
    name: str
    size: int  # as declared; 0 where the format does not say
    read: Callable[[int], bytes]  # at most so many bytes from its start


def zip_entries(data: bytes) -> int:
    """Never too few, and quick: zipfile builds an object for each before we could count them."""
    return data.count(b"PK\x01\x02")


def in_zip(name: str, data: bytes) -> Iterator[Member]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except Exception as problem:  # zipfile raises a dozen kinds on a damaged file
        raise Unopenable from problem
    for entry in archive.infolist():
        if entry.filename.endswith(("/", "\\")):
            continue
        name = entry.filename
        if not entry.flag_bits & _UTF8_NAME:  # Windows writes names in the DOS code page
            name = decode(name.encode("cp437", "replace"))[0]
        size = max(entry.file_size, entry.compress_size)
        yield Member(name, size, partial(_read_zipped, archive, entry))


def _read_zipped(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, most: int) -> bytes:
    # zipfile puts no bound on what one read of bzip2 or LZMA unpacks.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Unopenable
    try:
        with archive.open(entry) as file:
            return file.read(most)
    except Exception as problem:
        raise Unopenable from problem


def in_gzip(name: str, data: bytes) -> Iterator[Member]:
    if not name and data[3:4] == b"\x08":  # the header holds the file's name, and nothing else
        name = decode(data[10:300].partition(b"\0")[0])[0]
    yield Member(re.sub(r"(?i)\.gz(ip)?$", "", name), 0, partial(_read_gzipped, data))


def _read_gzipped(data: bytes, most: int) -> bytes:
    unpacker = zlib.decompressobj(zlib.MAX_WBITS | 16)
    try:
        content = unpacker.decompress(data, most)
    except zlib.error as problem:
        raise Unopenable from problem
    if len(content) < most and (not unpacker.eof or unpacker.unused_data.startswith(b"\x1f\x8b")):
        raise Unopenable
    return content


def in_tnef(name: str, data: bytes) -> Iterator[Member]:
    """Read here, as tnefparse loops as often as any count in the file tells it to."""
    attachment: dict[int, bytes] | None = None
    for attribute, value in _tnef_attributes(data):
        if attribute == _ATTACHMENT:
            if attachment is not None:
                yield _tnef_member(attachment)
            attachment = {}
        elif attachment is not None and attribute in (_TITLE, _DATA, _PROPERTIES):
            attachment[attribute] = value
    if attachment is not None:
        yield _tnef_member(attachment)


def _tnef_attributes(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 6  # after the signature and a key
    for _ in range(_MOST_ATTRIBUTES):
        if at + _ATTRIBUTE.size > len(data):
            return
        _, attribute, _, length = _ATTRIBUTE.unpack_from(data, at)
        at += _ATTRIBUTE.size + length
        if at > len(data):
            break
        yield attribute, data[at - length : at]
        at += 2  # a checksum
    raise Unopenable


def _tnef_member(attachment: dict[int, bytes]) -> Member:
    properties = attachment.get(_PROPERTIES, b"")
    name = decode(attachment.get(_TITLE, b"")[:1000].rstrip(b"\0"))[0]
    if found := _LONG_NAME.search(properties):  # the title is cut to 8.3
        value = _value_after(found)[:1000]
        name = value.decode("utf-16-le", "replace") if found[1] == b"\x1f" else decode(value)[0]
    content = attachment.get(_DATA, b"")
    if found := _DATA_OBJECT.search(properties):
        content = _value_after(found)[_INTERFACE_ID if found[1] == b"\x0d\x00" else 0 :]
    return Member(name.rstrip("\0"), len(content), lambda most: content[:most])


def _value_after(found: re.Match[bytes]) -> bytes:
    return found.string[found.end() : found.end() + int.from_bytes(found[2], "little")]


OPENERS = {"zip": in_zip, "gzip": in_gzip, "tnef": in_tnef}
