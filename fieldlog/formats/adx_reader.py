"""ADIF's XML form."""

from fieldlog.formats.adif_reader import LONGEST_VALUE, MOST_FIELDS, add_header, record_fields
from fieldlog.formats.raw import RawLog, RawQso
from fieldlog.formats.xml_tags import tags_of


def read_adx(text: str, name: str) -> RawLog:
    log, record = RawLog(name, "ADIF"), dict[str, str]()
    field, line, is_whole = "", 1, False

    def finish() -> None:
        as_adi = " ".join(f"<{key}:{len(value)}>{value}" for key, value in record.items())
        log.add(RawQso(line, " ".join(as_adi[:2000].split()), record_fields(record)))

    for tag in tags_of(name, text, "adx"):
        if tag.name in ("header", "record", "records", "adx"):
            if record and tag.name == "record" and not tag.opens:
                finish()
            elif tag.name == "header":
                add_header(log, record)
            record, line, is_whole = {}, tag.line, tag.name == "adx" and not tag.opens
        elif tag.opens:
            own = (tag.attributes.get(each, "") for each in ("programid", "fieldname"))
            field = ("_".join(["app", *own]) if tag.name == "app" else tag.name).upper()[:80]
        elif len(record) < MOST_FIELDS and (value := tag.text[:LONGEST_VALUE].strip()):
            record[field] = value
    if not is_whole:
        log.warnings.append(f"{name} has no </ADX>, so it may have been cut short.")
        if record:
            finish()
    return log
