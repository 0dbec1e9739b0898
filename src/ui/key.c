#include "offpeak/ui/key.h"

#include "offpeak/base/memory.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    int code;
    const char *name;
    const char *label;
} Named;

static const Named NAMED[] = {
    {PRESS_LEFT, "left", "←"},
    {PRESS_RIGHT, "right", "→"},
    {PRESS_UP, "up", "↑"},
    {PRESS_DOWN, "down", "↓"},
    {PRESS_HOME, "home", "Home"},
    {PRESS_END, "end", "End"},
    {PRESS_PAGE_UP, "pgup", "PgUp"},
    {PRESS_PAGE_DOWN, "pgdn", "PgDn"},
    {PRESS_ENTER, "enter", "Enter"},
    {PRESS_ESCAPE, "esc", "Esc"},
    {PRESS_TAB, "tab", "Tab"},
    {PRESS_BACK_TAB, "shift-tab", "Shift-Tab"},
    {PRESS_BACKSPACE, "backspace", "Backspace"},
    {PRESS_DELETE, "del", "Del"},
    {' ', "space", "Space"},
};

Key key_first(const char *list) {
    size_t length = strcspn(list, " ");
    for (size_t i = 0; length > 1 && i < COUNT_OF(NAMED); i++) {
        if (strlen(NAMED[i].name) == length && strncmp(list, NAMED[i].name, length) == 0) {
            return (Key){.code = NAMED[i].code};
        }
    }
    return (Key){.code = length == 1 ? list[0] : text_starts(list, "ctrl-") ? list[length - 1] & 0x1F : PRESS_NONE};
}

bool key_listed(Key key, const char *list) {
    for (; list; list = strchr(list, ' ') ? strchr(list, ' ') + 1 : NULL) {
        if (key_first(list).code == key.code) {
            return true;
        }
    }
    return false;
}

Label key_label(Key key) {
    for (size_t i = 0; i < COUNT_OF(NAMED); i++) {
        if (NAMED[i].code == key.code) {
            return label_format("%s", NAMED[i].label);
        }
    }
    return key.code < ' ' ? label_format("Ctrl-%c", key.code + '@') : label_format("%c", key.code);
}

bool key_is_mouse(Key key) {
    return key.code == PRESS_CLICK || key.code == PRESS_DRAG || key.code == PRESS_RELEASE;
}

bool key_is_text(Key key) {
    return key.code >= ' ' && (key.code < 0x7F || key.code >= 0xA0) && (key.code < 0xD800 || key.code >= 0xE000) &&
           key.code <= 0x10FFFF;
}
