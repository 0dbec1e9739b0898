/* The interactive planner apart from its terminal: keys go in, and a canvas comes out.
 *
 * The document is the only thing that is edited. It is the home that is shown: the file's text, with the changes of the
 * chosen option, if any, and with what the screen assumes. Each edit is taken back into the file, which is then loaded
 * afresh, and the problem goes to a worker. */
#ifndef OFFPEAK_UI_APP_H
#define OFFPEAK_UI_APP_H

#include "offpeak/io/scenario/edits.h"
#include "offpeak/io/scenario/recovery.h"
#include "offpeak/io/scenario/scenario_file.h"
#include "offpeak/study/figures.h"
#include "offpeak/study/year/evaluator.h"
#include "offpeak/ui/key.h"
#include "offpeak/ui/lane.h"
#include "offpeak/ui/widgets/canvas.h"
#include "offpeak/view/render/table.h"

typedef struct App App;

/* One table of these a context drives its keys, the hint bar, the help and clicks on hints. */
typedef struct {
    const char *back; /* keys that run it with -1; may be NULL */
    const char *keys; /* keys that run it with 1 */
    const char *hint; /* a word for the hint bar; NULL to leave it to the help */
    const char *help;
    void (*run)(App *app, int direction);
    bool (*applies)(App *app); /* NULL for always */
} Action;

typedef struct {
    const char *title;
    const Action *items;
    size_t count;
} ActionList;

#define ACTION_LIST(title, table)                                                                                      \
    { (title), (table), COUNT_OF(table) }

typedef struct {
    const char *key;    /* that shows it */
    ActionList actions; /* their title is the screen's name */
    size_t state_size;
    bool own_headline; /* it opens with its own answer, in place of the day's figures */
    void (*draw)(App *app, Rect rect);
    /* The rest may be NULL. `sync` starts and collects background work, and stops it while the screen is not shown. */
    void (*sync)(App *app, bool shown);
    void (*mouse)(App *app, Key key);
    Table (*table)(App *app);
    void (*close)(App *app);
    void (*about)(App *app, Text *out); /* for ?: what the selected item means, with its technical term */
    bool (*shows_all)(App *app);        /* it shows the file with all its options, whichever is chosen */
    /* Changes the home as it is about to be shown, and says so in `said`. An edit to what was assumed keeps it all. */
    void (*assume)(const App *app, Document *view, Text *said);
} Screen;

/* In the order of their tabs. */
typedef enum {
    SCREEN_DAY,
    SCREEN_HOME,
    SCREEN_SAVINGS,
    SCREEN_YEAR,
    SCREEN_SIZE,
    SCREEN_RISK,
    SCREEN_STREET,
    SCREEN_COMPARE,
    SCREEN_COUNT
} ScreenId;

/* NULL past the last. What a screen calls finds the screens in App instead, so that no call goes in a circle. */
const Screen *screen_at(size_t index);

typedef struct Form Form;
typedef struct Dialog Dialog;

/* The file and the day that was looked at, as they stood before a step that can be undone. */
typedef struct {
    char *text;
    Date day;
} Snapshot;

typedef struct {
    Snapshot *snapshots;
    size_t count;
    size_t capacity;
    size_t pinned; /* the count when the home was last pinned */
    bool was_pinned;
} History;

typedef struct {
    Rect rect;
    Key key; /* that a click there stands for */
} Hotspot;

typedef struct {
    uint64_t mark;
    unsigned key; /* App.keys when it was first drawn */
} Sighting;

enum { MOST_SIGHTINGS = 32, MOST_HOTSPOTS = 80, MOST_DISMISSED = 500 };

struct App {
    Document *file; /* all that is saved */
    Document *document;
    Document *viewed; /* `document` as it was before any edit */
    Text chosen;      /* the section of the option that is shown; empty for today's home */
    Text selected;    /* the option that Compare is on, which a choice moves too; empty for its verdict's */
    Text shown;       /* `chosen`, or empty, when `document` was made */
    Text assumed;     /* in words, what the screen assumes beyond that */
    uint64_t outlook; /* tells the choice and the screen that `document` was made for */
    Date day;         /* that is looked at in place of the home's own date; 0 for none. No year starts from it */
    char *saved_text; /* as loaded or last saved; NULL for a home that never was */
    bool needs_name;  /* a new home or a bundled example: saving asks where */
    History undo;
    History redo;
    bool merging; /* edits join the last one, as in a drag */
    DataCache *cache;
    Evaluator *evaluator;
    char *data_folder;  /* of the data file last picked; NULL before */
    Scenario *scenario; /* NULL while the text has errors */
    Diagnostics diags;
    uint64_t dismissed[MOST_DISMISSED]; /* marks of warnings */
    size_t dismissed_count;
    Diagnostics dismissed_now; /* in this run, which a study may no longer hold */
    uint64_t file_mark;
    unsigned homes;   /* rises whenever another home takes the place of this one */
    unsigned loads;   /* rises whenever the file changes */
    unsigned edition; /* never 0; another for each text of the file, and for each way of showing it */

    Lane *solver;
    Plan *plan; /* the latest; NULL before the first */
    bool solving;
    bool outdated;  /* the plan is of an earlier edition */
    Figures before; /* ahead of the last edit */

    Recovery recovery;
    Lane *keeper;   /* writes the recovery file */
    Lane *reporter; /* NULL until a report is asked for */
    bool reporting;
    Lane *downloader; /* likewise for a download */
    bool downloading;
    int wake; /* an eventfd: background work has news */

    Canvas canvas;
    Theme theme;
    bool mouse;
    const Screen *screen;
    const Screen *screens[SCREEN_COUNT];
    const ActionList *anywhere; /* the keys of every screen */
    void *states[SCREEN_COUNT];
    Form *form;     /* takes keys before the screen does; may be NULL */
    Dialog *dialog; /* takes all keys; may be NULL */
    Key key;        /* being handled */
    Text message;   /* shown until the next key */
    Role message_role;
    unsigned keys;                      /* pressed so far */
    Sighting sightings[MOST_SIGHTINGS]; /* the latest warnings to be shown */
    Rect status_line;                   /* of the study that was last drawn */
    const Diagnostics *study_diags;     /* of the study on the screen; may be NULL */
    Hotspot hotspots[MOST_HOTSPOTS];
    size_t hotspot_count;
    bool quit;
    bool suspend; /* asks the terminal to */
    bool repaint; /* likewise */
};

/* Takes over both. */
App *app_new(Document *document, DataCache *cache);
/* Unless the user chose to quit, unsaved edits stay in the recovery file. */
void app_free(App *app);
void app_key(App *app, Key key);
/* Collects what background work has finished, and starts what is due. */
void app_sync(App *app);
void app_draw(App *app, int width, int height);

/* A screen's own state, zeroed at first. */
void *app_state(App *app, const Screen *screen);
void app_show(App *app, const Screen *screen);
/* Shows the screen that the scenario opens on. */
void app_show_first(App *app, const Scenario *scenario);
__attribute__((format(printf, 3, 4))) void app_say(App *app, Role role, const char *format, ...);
/* Says the first error. */
void app_complain(App *app, const Diagnostics *diags);
void app_add_hotspot(App *app, Rect rect, Key key);
/* The lists that take keys now, the first first; returns how many. */
size_t app_contexts(App *app, const ActionList *lists[4]);
extern const ActionList global_actions;

/* Call after changing the document: records the edit for undo, and plans again. Does nothing if the text is the same.
 */
void app_edited(App *app);
/* Takes over a document as the one being edited. `saved_text`, which may be NULL, is what its file holds. */
void app_adopt(App *app, Document *document, const char *saved_text);
/* The same for an edit that was made to `file` itself; `before` is its text until then, and is freed. */
void app_file_edited(App *app, char *before);
/* Shows the chosen home as the present screen wants it, if that is not how it is shown. */
void app_review(App *app);
/* Loads the text again and plans. */
void app_reload(App *app);
/* Undoes (-1) or redoes (1), and says what changed; false at the end. */
bool app_travel(App *app, int direction);
/* Moves part of a run by `steps` slots in the document; call app_edited afterwards. */
bool app_drag_run(App *app, const char *section, size_t listed, Grip grip, int steps);
/* The section of the option that is shown; NULL for today's home, and on a screen that shows all. */
const char *app_shown_option(App *app);
/* The shown home as a source; with `of_day`, on the day that is looked at. It borrows the file from `file`, and its
 * changes live in `arena`. */
DocumentSource app_source(const App *app, const Document *file, bool of_day, Arena *arena);
/* Plans another day, or with 0 the home's own date again. This is no edit. False, with the reason said, where the home
 * cannot be laid over that day. */
bool app_look_at(App *app, Date day);
/* The same where the person asked for that day, so that undo goes back. */
bool app_go_to(App *app, Date day);
/* Goes to the day before or after. */
void app_step_date(App *app, int direction);
/* Also while its text has errors. */
bool app_is_street(const App *app);
bool app_is_dirty(const App *app);
/* Writes or removes the recovery file, in the background. */
void app_keep(App *app);
void app_open_editing(App *app);
void app_close_editing(App *app);

/* False for a note, and for a warning that the user has dismissed. */
bool app_heeds(const App *app, const Diagnostic *item);
/* Such a warning holds the status line for the first few keys after it is first drawn, and then leaves it to `!`. */
bool app_still_shows(App *app, const Diagnostic *item);
/* Takes over `moved`, which is the file under another name, and keeps what was dismissed. */
void app_rename(App *app, Document *moved);
void app_recall_dismissed(App *app);
/* Remembers that between runs, for this file. */
void app_dismiss(App *app, const Diagnostic *item, bool dismissed);
/* A file's name from the home's, such as "home-in-leeds.ini". */
Label app_proposed_name(const App *app);
/* The scenario's, which its town may give; "" for none. */
const char *app_currency(const App *app);
/* "€2.21". */
Label app_money(const App *app, double sum);

extern const Screen screen_day;
extern const Screen screen_home;
extern const Screen screen_savings;
extern const Screen screen_year;
extern const Screen screen_size;
extern const Screen screen_risk;
extern const Screen screen_compare;

#endif
