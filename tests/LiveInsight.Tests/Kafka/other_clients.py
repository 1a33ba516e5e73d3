"""Reads and sends Avro messages with Apache's Python library and kcat. See OtherClients.cs."""

import datetime
import decimal
import io
import json
import pathlib
import re
import struct
import subprocess
import sys
import tempfile

import avro.io
import avro.schema

EMPTY = 0xC15D213AA4D7A795


def single_object_prefix(schema):
    """The marker and the CRC-64-AVRO of the canonical form, worked out bit by bit."""
    # The library keeps a logical type's braces, which the specification drops.
    form = re.sub(r'\{"type":("\w+")\}', r"\1", schema.canonical_form)
    crc = EMPTY
    for byte in form.encode():
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (EMPTY if crc & 1 else 0)
    return b"\xc3\x01" + struct.pack("<Q", crc)


def read(kcat, folder):
    schemas = [avro.schema.parse(path.read_text()) for path in pathlib.Path(folder).rglob("*.avsc")]
    by_prefix = {single_object_prefix(schema): schema for schema in schemas}
    stream = io.BytesIO(subprocess.run([*kcat, "-C", "-e", "-q", "-f", "%R%s"], check=True, capture_output=True).stdout)
    while length := stream.read(4):
        message = io.BytesIO(stream.read(int.from_bytes(length, "big")))
        record = avro.io.DatumReader(by_prefix[message.read(10)]).read(avro.io.BinaryDecoder(message))
        assert not message.read(), "bytes are left over"
        print(json.dumps(record, default=str))


def send(kcat, text, schema_id):
    schema = avro.schema.parse(text)
    prefix = struct.pack(">bI", 0, int(schema_id)) if schema_id else single_object_prefix(schema)
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for number, line in enumerate(sys.stdin):
            files.append(f"{folder}/{number}")
            with open(files[-1], "wb") as file:
                file.write(prefix)
                record = eval(line, {"datetime": datetime, "Decimal": decimal.Decimal})
                avro.io.DatumWriter(schema).write(record, avro.io.BinaryEncoder(file))
        subprocess.run([*kcat, "-P", *files], check=True)


if __name__ == "__main__":
    verb, program, brokers, topic, *rest = sys.argv[1:]
    {"read": read, "send": send}[verb]([program, "-b", brokers, "-t", topic], *rest)
