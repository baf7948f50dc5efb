// Signals: none leaves a half-written file behind, and Ctrl-C may ask a search for its best so far.
#pragma once

namespace prunus::cli {

void install_signal_handlers();

/// While this is on, the first Ctrl-C only makes interrupted() true.
void defer_interrupt(bool on);
bool interrupted();

}  // namespace prunus::cli
