"""Prints events, each with a format, a random time written in it, and the time that this gives."""
import json
import random
from datetime import datetime, timedelta, timezone

# Each names a day, in the years 1969 to 2068.
DATES = ["%F", "%Y%m%d", "%D", "%x", "%e %B %Y", "%-d/%-m/%y", "%A, %d-%^b-%C%y", "%Y-%j",
         "%a %y%j", "%G-W%V-%u", "%G%V%u", "%a %V %g", "%Y %U %w", "%Y %W %A", "%F week %V"]
TIMES = ["%T", "%X", "%r", "%H%M%S", "%k:%M:%S", "%P %l:%M:%S", "%R:%S.%f"]

rng = random.Random(1)
for _ in range(3000):
    zone = timezone(timedelta(minutes=rng.randrange(-48, 56) * 15))
    # Mostly about the turn of a year, where weeks are awkward.
    days = rng.choice([rng.randrange(-8, 8), rng.randrange(366)])
    time = datetime(rng.randrange(1971, 2067), 1, 1, tzinfo=zone) + timedelta(
        days, rng.randrange(86400))
    form = rng.choice([f"{rng.choice(DATES)} {rng.choice(TIMES)}"] * 8 + ["%c", "%s"]) + " %z"
    if "%f" in form:
        time += timedelta(seconds=rng.randrange(8) / 8)
    text = time.strftime(form.replace("%s", str(int(time.timestamp()))))
    print(json.dumps({"form": form, "text": text, "time": time.timestamp()}))
