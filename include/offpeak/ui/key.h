/* What the user did, apart from any terminal. */
#ifndef OFFPEAK_UI_KEY_H
#define OFFPEAK_UI_KEY_H

#include "offpeak/base/text.h"

/* Keys without a character. A control key is its own code, 1 to 26. */
typedef enum {
    PRESS_NONE = -100,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_UP,
    PRESS_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_ENTER,
    PRESS_ESCAPE,
    PRESS_TAB,
    PRESS_BACK_TAB,
    PRESS_BACKSPACE,
    PRESS_DELETE,
    PRESS_CLICK,
    PRESS_DRAG,
    PRESS_RELEASE,
} Press;

typedef struct {
    int code; /* a Unicode character, or a Press */
    int x;    /* of the mouse */
    int y;
} Key;

/* Key lists are names between spaces: "left h", "ctrl-r U", "space". */
bool key_listed(Key key, const char *list);
Key key_first(const char *list);
/* As a hint shows it: "←", "Enter", "Ctrl-R". */
Label key_label(Key key);
bool key_is_mouse(Key key);
bool key_is_text(Key key);

#endif
