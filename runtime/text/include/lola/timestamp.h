#pragma once

// Written times, as seconds since 1970 began in UTC. One that names no zone is in UTC.

#include "lola/maybe.h"
#include "lola/string.h"

namespace lola {

// An ISO 8601 calendar date, perhaps with a time of day and a zone.
Maybe<double> read_iso_time(const String& text);

// The whole of `text`, by conversions such as %Y and %z. Neither TZ nor the locale has a say.
Maybe<double> read_time_as(const String& format, const String& text);

}  // namespace lola
