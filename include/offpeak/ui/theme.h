/* Colours by role. Nothing is told by colour alone, and the background is always the terminal's own. */
#ifndef OFFPEAK_UI_THEME_H
#define OFFPEAK_UI_THEME_H

#include "offpeak/base/diag.h"
#include "offpeak/model/lists.h"

typedef enum {
    ROLE_TEXT,
    ROLE_DIM,
    ROLE_TITLE,
    ROLE_KEY,
    ROLE_SELECTED,
    ROLE_CURSOR,
    ROLE_BORDER,
    ROLE_GOOD,
    ROLE_BAD,
    ROLE_WARNING,
    ROLE_CHEAP,
    ROLE_DEAR,
    ROLE_RUN,
    ROLE_MOVED,
    ROLE_WINDOW,
    ROLE_LOAD,
    ROLE_SUN,
    ROLE_WIND,
    ROLE_IMPORT,
    ROLE_EXPORT,
    ROLE_LEVEL,
    ROLE_CHARGE,
    ROLE_DISCHARGE,
    ROLE_HEAT,
    ROLE_COUNT,
} Role;

enum { COLOUR_DEFAULT = -1 };

typedef struct {
    short rich;  /* of 256 */
    short basic; /* of 8 */
    bool bold;
    bool faint;
    bool reverse;
    bool underline;
} Look;

typedef struct {
    Label name;
    Look looks[ROLE_COUNT];
} Theme;

const char *role_name(Role role);
/* Attributes alone: what a role looks like where a theme does not say. */
Theme theme_plain(void);
/* The user's own theme of that name, else the bundled one. Leaves `theme` alone after errors. */
bool theme_load(const char *name, Theme *theme, Diagnostics *diags);
/* All names, sorted. They live in `arena`. */
NameList theme_names(Arena *arena);

#endif
