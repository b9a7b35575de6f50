#pragma once

// Signals that end the program unwind it, so that children are stopped and scratch files removed.

namespace lola::ddos {

struct Stopped {};

void catch_stop_signals();
bool is_stopping();

// Dies of the signal that was caught, if one was.
void die_if_stopping();

}  // namespace lola::ddos
