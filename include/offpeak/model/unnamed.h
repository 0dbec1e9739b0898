/* What people call a part of the home that was given no name. */
#ifndef OFFPEAK_MODEL_UNNAMED_H
#define OFFPEAK_MODEL_UNNAMED_H

#include "offpeak/model/section.h"

/* The ID that the screen gives a part that can have a name; a number may follow it. */
#define UNNAMED_ID "unnamed"

/* "Export price changes", "Other tariff at 0.31" or "Charge 2", from what `settings` say of `section`. Empty where its
 * ID will do, because a person chose it. */
Label unnamed_title(const Setting *settings, size_t count, const char *section);

#endif
