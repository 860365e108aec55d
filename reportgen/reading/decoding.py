"""From an open file to its samples, going round the cases that Pillow misreads."""

import io
import logging
import os
import re
import struct
import sys
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile
from PIL.ExifTags import Base as Tag

from reportgen.message import Message
from reportgen.reading.samples import MAX_PIXELS, Refusal, Samples, check_size, split_alpha, strips, type_peak

# Only these reach a decoder: left to itself, Pillow would also run Ghostscript on an EPS file.
_SIGNATURES = {
    "BMP": rb"BM.{12}[\x0c-\x7c]\0\0\0|BM.{0,15}\Z",
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "GIF": rb"GIF8[79]a",
    "WebP": rb"RIFF....WEBP",
    "PNM": rb"P[1-6f]\s+[#\d]",
    "JPEG 2000": rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  ",
    "AVIF": rb"....ftyp(avi[fs]|m[is]f1(....){1,6}avi[fs])",
    "HEIF": rb"....ftyp(he[iv][cxms]|m[is]f1)",
    "PCX": rb"\x0a[\0\2\3\5]\x01[\1\2\4\x08]",
    "TGA": rb".[\0\1][\1\2\3\x09\x0a\x0b].{13}[\1\x08\x10\x18\x20]",
}
_PLUGINS = {"WebP": "WebP", "PNM": "Ppm", "JPEG 2000": "Jpeg2K"}
_PILLOW_NAMES = {"WebP": "WEBP", "PNM": "PPM", "JPEG 2000": "JPEG2000"}
_HEAD_BYTES = 1 << 16

# None, LZW, Deflate (two codes), PackBits, LZMA and Zstandard: they pack bytes, whatever those mean.
_BYTE_COMPRESSIONS = {1, 5, 8, 32946, 32773, 34925, 50000}
# By photometric interpretation: min-is-white, min-is-black, RGB, CMYK.
_TIFF_CHANNELS = {0: 1, 1: 1, 2: 3, 5: 4}
_MAX_TIFF_SAMPLES = 8
_MAX_TILE_PIXELS = 4096 * 4096

_FIRST_FRAME = Message("The file holds several frames, of which only the first was used.")
_FROM_CMYK = Message("The colours were converted from CMYK to RGB.")
_FROM_LAB = Message("The colours were converted from CIELAB to RGB.")
_MIN_IS_WHITE = Message("The file stores white as its lowest value, so the levels were inverted.")
TURNED = Message("The picture was turned upright according to the orientation recorded in the file.")

_pillow_lock = threading.Lock()


def decode(file: BinaryIO) -> Samples:
    """The first frame of a picture file, whose format is told by its content."""
    head = file.read(_HEAD_BYTES)
    kind = _identify(head)
    try:
        with _strict_and_quiet_pillow():
            for size in _early_sizes(kind, head):
                if size[0] * size[1] > MAX_PIXELS:
                    check_size(*size)
            return _decode_as(kind, file, head)
    except (Refusal, MemoryError):
        raise
    except Image.DecompressionBombError as error:
        raise Refusal(f"the picture is over the limit of {MAX_PIXELS // 10**6} megapixels") from error
    except Exception as error:  # decoders raise nearly every built-in type on damaged data
        raise Refusal(f"the {kind} file is truncated, damaged or of an unsupported kind") from error


def _identify(head: bytes) -> str:
    if not head:
        raise Refusal("the file is empty")
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    raise Refusal(f"the file is not a picture in a supported format ({', '.join(_SIGNATURES)})")


def _early_sizes(kind: str, head: bytes) -> list[tuple[int, int]]:
    """Declared sizes, for the decoders that read the whole file or take memory as soon as they open it."""
    if kind == "PNG":
        return [struct.unpack_from(">II", head, 16)]
    if kind in ("AVIF", "HEIF"):
        return [struct.unpack(">II", box) for box in re.findall(rb"(?s)\0\0\0\x14ispe\0{4}(.{8})", head)]
    if kind != "WebP":
        return []
    if head[12:16] == b"VP8X":
        return [(int.from_bytes(head[24:27], "little") + 1, int.from_bytes(head[27:30], "little") + 1)]
    if head[12:16] == b"VP8L":
        bits = int.from_bytes(head[21:25], "little")
        return [((bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1)]
    width, height = struct.unpack_from("<HH", head, 26)
    return [(width & 0x3FFF, height & 0x3FFF)]


@contextmanager
def _strict_and_quiet_pillow() -> Iterator[None]:
    logger = logging.getLogger("PIL")
    with _pillow_lock, warnings.catch_warnings(action="ignore"):
        saved = Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES, logger.level
        Image.MAX_IMAGE_PIXELS = MAX_PIXELS // 2  # Pillow raises at twice its limit
        ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint turns this on
        logger.setLevel(logging.CRITICAL)
        try:
            yield
        finally:
            Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES, level = saved
            logger.setLevel(level)


@contextmanager
def _muted_libtiff() -> Iterator[None]:
    """libtiff prints its complaints straight to descriptor 2."""
    if sys.__stderr__ is None:  # started without a console
        yield
        return
    saved = os.dup(2)
    sink = os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(sink, 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
        os.close(sink)


def _open(kind: str, file: BinaryIO) -> ImageFile.ImageFile:
    """Read the header with this format's plugin alone, and from a stream: by path, turned TIFFs go wrong."""
    import_module(f"PIL.{_PLUGINS.get(kind, kind.title())}ImagePlugin")
    factory, _ = Image.OPEN[_PILLOW_NAMES.get(kind, kind)]
    file.seek(0)
    return factory(file, "")


def _decode_as(kind: str, file: BinaryIO, head: bytes) -> Samples:
    if kind == "HEIF":
        return _heif(file)
    if kind == "TIFF":
        with _muted_libtiff():
            return _tiff(file, head)
    image = _open(kind, file)
    check_size(*image.size)
    if kind == "BMP":
        return _bmp(image, file, head)
    if kind == "PNM":
        return _pnm(image, file)
    samples = _png(image, file, head) if kind == "PNG" else _plain(image)
    samples = replace(samples, orientation=_orientation(image))
    return _noting(samples, _FIRST_FRAME, _has_more_frames(image))


def _noting(samples: Samples, note: Message, applies: bool) -> Samples:
    return replace(samples, notes=(note, *samples.notes)) if applies else samples


def _orientation(image: Image.Image) -> int:
    with suppress(Exception):  # broken metadata is no reason to refuse sound pixels
        return _valid_orientation(image.getexif().get(Tag.Orientation))
    return 1


def _valid_orientation(value: Any) -> int:
    return int(value) if value in range(1, 9) else 1


def _has_more_frames(image: Image.Image) -> bool:
    with suppress(Exception):
        return bool(getattr(image, "is_animated", False))
    return True  # a second frame begins, but is broken


def _plain(image: Image.Image) -> Samples:
    """The samples of a picture that Pillow decodes faithfully."""
    if image.mode in ("P", "PA"):
        return _from_palette(image)
    note = {"CMYK": _FROM_CMYK, "LAB": _FROM_LAB}.get(image.mode)
    target = {"1": "L", "La": "LA", "CMYK": "RGB", "LAB": "RGB", "YCbCr": "RGB"}.get(image.mode)
    values = np.asarray(image.convert(target) if target else image)
    samples = _keyed(split_alpha(values, type_peak(values.dtype)), image.info.get("transparency"))
    return replace(samples, notes=(note,) if note else ())


def _from_palette(image: Image.Image) -> Samples:
    values = np.asarray(image.convert("RGBA" if image.has_transparency_data else "RGB"))
    samples = split_alpha(values, 255)
    red, green, blue = np.moveaxis(samples.colour, 2, 0)
    if np.array_equal(red, green) and np.array_equal(red, blue):
        return replace(samples, colour=values[..., :1])
    return samples


def _keyed(samples: Samples, key: int | tuple[int, ...] | None) -> Samples:
    """Make transparent the one colour that the file names."""
    if key is None or samples.alpha is not None:
        return samples
    opaque = (samples.colour != np.array(key)).any(axis=2)
    return replace(samples, alpha=opaque * np.uint8(255), alpha_peak=255)


def _bmp(image: ImageFile.ImageFile, file: BinaryIO, head: bytes) -> Samples:
    (header_size,) = struct.unpack_from("<I", head, 14)
    (bits,) = struct.unpack_from("<H", head, 24 if header_size == 12 else 28)
    if image.mode == "1" or (image.mode == "L" and bits != 8):
        # Pillow drops a black-and-white or ramp palette and then assumes the wrong depth.
        # Tinting the first entry for the length of the decoding makes it keep the palette.
        file.seek(0)
        data = bytearray(file.read())
        data[14 + header_size] = 1
        image = _open("BMP", io.BytesIO(data))
        image.putpalette([0, 0, 0, *(image.getpalette() or [])[3:]])
    samples = _plain(image)
    if samples.alpha is not None and not samples.alpha.any():
        # Many programs declare an alpha channel and leave it zero; viewers show such files opaque.
        return replace(samples, alpha=None)
    return samples


def _png(image: ImageFile.ImageFile, file: BinaryIO, head: bytes) -> Samples:
    bits, colour_type = head[24:26]
    key = image.info.get("transparency")
    if image.mode == "L" and key is not None and key < 2**bits:
        # Pillow widens 2- and 4-bit samples, but not the transparent one that they are compared with.
        image.info["transparency"] = key * 255 // (2**bits - 1)
    if bits != 16 or colour_type == 0:
        return _plain(image)
    # Pillow keeps only the high byte of deep colour, but can be asked for the others.
    if colour_type == 4:
        return split_alpha(_png_bytes(image, "RGBA").view(">u2"), 65535)
    values = np.asarray(image).astype(np.uint16)
    values <<= 8
    values |= _png_bytes(_open("PNG", file), f"{image.mode};16L")
    return _keyed(split_alpha(values, 65535), key)


def _png_bytes(image: ImageFile.ImageFile, raw_mode: str) -> NDArray[np.uint8]:
    image.tile = [tile._replace(args=raw_mode) for tile in image.tile]
    return np.asarray(image)


def _pnm(image: ImageFile.ImageFile, file: BinaryIO) -> Samples:
    codec, _, offset, arguments = image.tile[0]
    if image.mode in ("1", "F") or (codec == "raw" and image.mode != "I"):
        return _plain(image)
    # Pillow would cut deep colour to 8 bits, in a Python loop over the pixels.
    peak = int(arguments[-1]) if isinstance(arguments, tuple) else 65535
    dtype = np.dtype(">u2" if peak > 255 else "u1")
    count = image.height * image.width * len(image.getbands())
    file.seek(offset)
    if codec == "ppm_plain":
        words = re.sub(rb"#[^\r\n]*", b"", file.read()).split()
        values = np.fromiter(map(int, words), dtype, count)
    else:
        values = np.frombuffer(file.read(count * dtype.itemsize), dtype, count)
    return split_alpha(np.minimum(values, peak).reshape(image.height, image.width, -1), peak)


def _heif(file: BinaryIO) -> Samples:
    try:
        import pillow_heif
    except ImportError as error:
        raise Refusal(
            'reading HEIC needs the extra "heic": run pip install ".[heic]" in the project\'s folder'
        ) from error
    file.seek(0)
    heif = pillow_heif.open_heif(file, convert_hdr_to_8bit=False, hdr_to_16bit=False)
    check_size(*heif.size)
    samples = split_alpha(np.array(heif), 2 ** heif.info["bit_depth"] - 1)
    if heif.premultiplied_alpha:
        samples = _unmultiplied(samples)
    # libheif has turned the picture already; the EXIF tag only repeats what it did.
    samples = _noting(samples, TURNED, pillow_heif.set_orientation(dict(heif.info)) not in (None, 1))
    return _noting(samples, _FIRST_FRAME, len(heif) > 1)


def _unmultiplied(samples: Samples) -> Samples:
    if samples.alpha is None:
        return samples
    colour = samples.colour.copy()
    for rows in strips(colour):
        opacity = samples.alpha[rows, :, None] / samples.alpha_peak
        straight = colour[rows] / np.where(opacity > 0, opacity, 1)
        colour[rows] = straight if colour.dtype.kind == "f" else np.rint(np.minimum(straight, samples.peak))
    return replace(samples, colour=colour)


def _tiff(file: BinaryIO, head: bytes) -> Samples:
    from PIL.TiffImagePlugin import ImageFileDirectory_v2

    # Pillow knows BigTIFF only by its little-endian mark, but takes the byte order separately.
    header = b"II+\0" + head[4:16] if b"+" in head[2:4] else head[:8]
    tags = ImageFileDirectory_v2(header, prefix=head[:2])
    file.seek(tags.next or 0)
    tags.load(file)
    check_size(tags[Tag.ImageWidth], tags[Tag.ImageLength])
    orientation = _valid_orientation(tags.get(Tag.Orientation))
    if _can_unpack(tags) and (_is_unusual(tags) or head.startswith(b"MM\0+")):
        values = _tiff_values(file, tags, "<" if head.startswith(b"II") else ">")
        samples = replace(_tiff_samples(values, tags), orientation=orientation)
    else:
        # Here Pillow does the turning and the inverting.
        samples = _noting(_plain(_open("TIFF", file)), TURNED, orientation != 1)
        if _first(tags, Tag.BitsPerSample) == 12:
            samples = replace(samples, peak=4095)
    samples = _noting(samples, _MIN_IS_WHITE, tags.get(Tag.PhotometricInterpretation) == 0)
    return _noting(samples, _FIRST_FRAME, bool(tags.next))


def _first(tags: Mapping[int, Any], tag: int, default: int = 1) -> int:
    return int((tags.get(tag) or (default,))[0])


def _is_unusual(tags: Mapping[int, Any]) -> bool:
    """Pillow is reliable on unsigned samples of up to 8 bits; others it cuts, swaps or refuses."""
    return (
        _first(tags, Tag.BitsPerSample) > 8 or _first(tags, Tag.SampleFormat) != 1 or Tag.ExtraSamples in tags
    )


def _can_unpack(tags: Mapping[int, Any]) -> bool:
    return (
        _first(tags, Tag.BitsPerSample) in (8, 16, 32, 64)
        and len(set(tags[Tag.BitsPerSample])) == 1
        and tags.get(Tag.PhotometricInterpretation, 1) in _TIFF_CHANNELS
        and tags.get(Tag.Compression, 1) in _BYTE_COMPRESSIONS
    )


def _tiff_samples(values: NDArray[Any], tags: Mapping[int, Any]) -> Samples:
    photometric = tags.get(Tag.PhotometricInterpretation, 1)
    channels = _TIFF_CHANNELS[photometric]
    if values.shape[2] < channels:
        raise ValueError("too few samples for the colour model")
    peak = type_peak(values.dtype)
    extras = tags.get(Tag.ExtraSamples) or (2,) * (values.shape[2] - channels)
    # An extra sample of kind 0 is not opacity; kind 1 is opacity that the colour is multiplied by.
    index = next((index for index, kind in enumerate(extras) if kind), None)
    alpha = None if index is None else values[..., channels + index]
    samples = Samples(values[..., :channels], peak, alpha, peak, min_is_white=photometric == 0)
    if index is not None and extras[index] == 1:
        samples = _unmultiplied(samples)
    if channels == 4:
        return replace(samples, colour=_from_inks(samples.colour, peak), notes=(_FROM_CMYK,))
    return samples


def _from_inks(inks: NDArray[Any], peak: float) -> NDArray[Any]:
    colour = np.empty((*inks.shape[:2], 3), inks.dtype)
    for rows in strips(inks):
        light = 1 - inks[rows] / peak
        mixed = light[..., :3] * light[..., 3:] * peak
        colour[rows] = mixed if colour.dtype.kind == "f" else np.rint(mixed)
    return colour


def _tiff_values(file: BinaryIO, tags: Mapping[int, Any], byte_order: str) -> NDArray[Any]:
    """All samples as (H, W, samples per pixel), in the type that the file declares."""
    letter = {1: "u", 2: "i", 3: "f", 4: "u"}[_first(tags, Tag.SampleFormat)]
    dtype = np.dtype(f"{byte_order}{letter}{_first(tags, Tag.BitsPerSample) // 8}")
    count = tags.get(Tag.SamplesPerPixel, 1)
    width, height = tags[Tag.ImageWidth], tags[Tag.ImageLength]
    block_width = tags.get(Tag.TileWidth, width)
    across = -(-width // block_width)
    # Tiles overhang the picture a little; one with a damaged size would take gigabytes.
    covered = across * block_width * max(height, tags.get(Tag.TileLength, 0))
    if count > _MAX_TIFF_SAMPLES or covered > 2 * width * height + _MAX_TILE_PIXELS:
        raise ValueError("implausible layout")
    planes = count if tags.get(Tag.PlanarConfiguration) == 2 else 1
    depth = count // planes
    predictor = tags.get(Tag.Predictor, 1) if tags.get(Tag.Compression, 1) not in (1, 32773) else 1
    # A row of bytes is wider than a row of pixels, whose size has been checked.
    Image.MAX_IMAGE_PIXELS = None
    parts = []
    for plane in range(planes):
        disguised = _as_grey_tiff(file, tags, plane, across, block_width * depth * dtype.itemsize)
        rows = np.asarray(_open("TIFF", disguised)).reshape(height * across, -1)
        parts.append(_unpredicted(rows, predictor, dtype, depth).reshape(height, -1, depth)[:, :width])
    return np.concatenate(parts, axis=2) if planes > 1 else parts[0]


def _as_grey_tiff(
    file: BinaryIO, tags: Mapping[int, Any], plane: int, across: int, block_bytes: int
) -> BinaryIO:
    """One plane's blocks under a header that calls every byte a grey pixel, which Pillow leaves alone."""
    tiled = Tag.TileWidth in tags
    offsets_tag, counts_tag = (
        (Tag.TileOffsets, Tag.TileByteCounts) if tiled else (Tag.StripOffsets, Tag.StripByteCounts)
    )
    height = tags[Tag.ImageLength]
    block_height = tags[Tag.TileLength] if tiled else min(tags.get(Tag.RowsPerStrip, height), height)
    blocks = across * -(-height // block_height)
    offsets, counts = (tags[tag][plane * blocks : (plane + 1) * blocks] for tag in (offsets_tag, counts_tag))
    start, end = min(offsets), max(offset + count for offset, count in zip(offsets, counts, strict=True))
    if len(offsets) < blocks or end > file.seek(0, os.SEEK_END):
        raise ValueError("blocks are missing")
    entries = {
        Tag.ImageWidth: [across * block_bytes],
        Tag.ImageLength: [height],
        Tag.BitsPerSample: [8],
        Tag.Compression: [tags.get(Tag.Compression, 1)],
        Tag.PhotometricInterpretation: [1],
        Tag.FillOrder: [tags.get(Tag.FillOrder, 1)],
        Tag.TileLength if tiled else Tag.RowsPerStrip: [block_height],
        offsets_tag: [offset - start + 8 for offset in offsets],
        counts_tag: list(counts),
    }
    if tiled:
        entries[Tag.TileWidth] = [block_bytes]
    file.seek(start)
    return _tiff_around(file.read(end - start), entries)


def _tiff_around(data: bytes, entries: Mapping[Tag, list[int]]) -> BinaryIO:
    """A TIFF file with `data` at offset 8, followed by one directory of 32-bit values."""
    directory_at = 8 + len(data)
    lists_at = directory_at + 2 + 12 * len(entries) + 4
    directory, lists = struct.pack("<H", len(entries)), b""
    for tag, values in sorted(entries.items()):
        is_list = len(values) > 1
        directory += struct.pack(
            "<HHII", tag, 4, len(values), lists_at + len(lists) if is_list else values[0]
        )
        if is_list:
            lists += struct.pack(f"<{len(values)}I", *values)
    return io.BytesIO(b"".join([b"II*\0", struct.pack("<I", directory_at), data, directory, bytes(4), lists]))


def _unpredicted(rows: NDArray[np.uint8], predictor: int, dtype: np.dtype[Any], depth: int) -> NDArray[Any]:
    """Undo a TIFF predictor; each of `rows` holds the bytes of one row of one block."""
    if predictor == 1:
        return rows.view(dtype)
    if predictor == 2:
        unsigned = np.dtype(f"u{dtype.itemsize}")
        steps = rows.view(unsigned.newbyteorder(dtype.byteorder)).reshape(len(rows), -1, depth)
        return steps.cumsum(axis=1, dtype=unsigned).view(dtype.newbyteorder("="))
    if predictor == 3:
        # The row holds differences of bytes: the most significant of every sample first, and so on.
        summed = rows.reshape(len(rows), -1, depth).cumsum(axis=1, dtype=np.uint8)
        by_sample = summed.reshape(len(rows), dtype.itemsize, -1).transpose(0, 2, 1)
        return np.ascontiguousarray(by_sample).view(dtype.newbyteorder(">"))
    raise ValueError("unknown predictor")
