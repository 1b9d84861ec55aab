#include "timing.h"

#include <string.h>

/* The count starts at a whole number of frames and of blink periods. It is so high that an event at
 * clock 0, which stands for "never", is too old to have any effect. */
enum { FIRST_CLOCK = LCD_BLINK_LONGEST };

static void merge_content(lcd_content_t *into, const lcd_content_t *from) {
    lcd_ram_merge(&into->ram, &from->ram);
    lcd_settings_merge(&into->settings, &from->settings);
}

static void lose_blink(lcd_timing_t *timing) {
    lcd_blink_open(&timing->blink);
    timing->blink_lost = timing->clock;
}

void lcd_timing_lose_offset(lcd_timing_t *timing) {
    timing->offsets = timing->sync_offsets = LCD_ALL_OFFSETS;
    timing->lost = timing->clock;
    lose_blink(timing);
}

void lcd_timing_realign(lcd_timing_t *timing, uint32_t offsets) {
    timing->offsets = timing->sync_offsets = offsets;
    timing->lost = 0;
    timing->realigned = timing->clock;
    lose_blink(timing);
}

/* Forgets the frame offset or the blink offset for as long as a command may be restarting it. */
static void apply_restarts(lcd_timing_t *timing, const lcd_content_t *content) {
    if (content->timing_open) {
        timing->unknown = content->settings.mode == LCD_ANY_MODE ? timing->clock : timing->unknown;
        lcd_timing_lose_offset(timing);
        timing->settings_changed = timing->clock;
    } else if (content->blink_open) {
        lose_blink(timing);
    }
}

void lcd_timing_init(lcd_timing_t *timing, const lcd_controller_t *controller,
                     const lcd_content_t *content) {
    *timing = (lcd_timing_t){.choices = controller->choices,
                             .clock = FIRST_CLOCK,
                             .never_enabled = FIRST_CLOCK,
                             .settled = true,
                             .now = *content,
                             .ram_since_disabled = content->ram};
    for (uint32_t i = 0; i < LCD_HISTORY; i++) {
        timing->history[i] = (lcd_period_t){*content, *content};
    }
    /* A frame that starts at reset may count the first CLK edge as its first or as its second. */
    timing->offsets = timing->sync_offsets = 1 << 0 | 1 << (LCD_FRAME_CLOCKS - 1);
    lcd_blink_allow(&timing->blink, 0);
    lcd_blink_allow(&timing->blink, LCD_BLINK_LONGEST - 1);
    if (timing->choices.option[LCD_CHOICE_FRAME_PHASE] != LCD_FRAME_FROM_RESET) {
        timing->offsets = timing->sync_offsets = LCD_ALL_OFFSETS;
    }
    if (timing->choices.option[LCD_CHOICE_BLINK_PHASE] != LCD_BLINK_FROM_RESET) {
        timing->blink.any_shape = true;
    }
    apply_restarts(timing, content);
}

static const lcd_period_t *period_at(const lcd_timing_t *timing, uint64_t clock) {
    return &timing->history[clock % LCD_HISTORY];
}

static void merge_ram_since(const lcd_timing_t *timing, uint64_t since, lcd_ram_t *ram) {
    *ram = timing->now.ram;
    for (uint64_t clock = since; clock <= timing->clock && clock <= timing->ram_changed + 1;
         clock++) {
        lcd_ram_merge(ram, &period_at(timing, clock)->during.ram);
    }
}

static void note_enabling(lcd_timing_t *timing, const lcd_content_t *content) {
    if (content->settings.enabled != timing->now.settings.enabled) {
        if (timing->now.settings.enabled == LCD_BIT_1 &&
            timing->enabling + LCD_CHANGE_CLOCKS < timing->clock) {
            merge_ram_since(timing, timing->clock - LCD_CHANGE_CLOCKS, &timing->ram_since_disabled);
        }
        timing->enabling = timing->clock;
    }
    lcd_ram_merge(&timing->ram_since_disabled, &content->ram);
}

/* Every kind of latch has caught up with a RAM that has not changed for over a frame. */
static bool latch_has_caught_up(const lcd_timing_t *timing) {
    return timing->ram_changed + LCD_FRAME_CLOCKS + 2 < timing->clock;
}

bool lcd_timing_may_latch_between_edges(const lcd_timing_t *timing) {
    return timing->choices.option[LCD_CHOICE_LATCH] >= LCD_LATCH_AT_ONCE ||
           (timing->choices.option[LCD_MAY_LATCH_EARLY] && !latch_has_caught_up(timing));
}

bool lcd_timing_set_content(lcd_timing_t *timing, uint64_t time_ns, const lcd_content_t *content,
                            bool narrowed) {
    lcd_period_t *period = &timing->history[timing->clock % LCD_HISTORY];
    bool settings_differ =
        memcmp(&content->settings, &timing->now.settings, sizeof content->settings) != 0;
    bool restarts = timing->now.timing_open || timing->now.blink_open || content->timing_open ||
                    content->blink_open;
    bool moving = lcd_timing_pins_moving(timing, time_ns);
    if (narrowed) {
        if (time_ns > timing->superseded_until_ns) {
            timing->superseded = timing->now;
        }
        merge_content(&timing->superseded, &timing->now);
        timing->superseded_until_ns = time_ns + LCD_DRIVER_DELAY_NS;
    }
    if (memcmp(&content->ram, &timing->now.ram, sizeof content->ram) != 0) {
        timing->ram_changed = timing->clock;
    }
    if (settings_differ) {
        timing->settings_changed = timing->clock;
    }
    apply_restarts(timing, &timing->now);
    apply_restarts(timing, content);
    note_enabling(timing, content);
    timing->restart_ns = timing->now.timing_open ? time_ns : timing->restart_ns;
    timing->now = *content;
    merge_content(&period->during, content);
    if (moving) {
        merge_content(&period->at_edge, content);
    }
    return moving || settings_differ || restarts || lcd_timing_may_latch_between_edges(timing);
}

void lcd_timing_edge(lcd_timing_t *timing, uint64_t time_ns, bool clk) {
    timing->edge_ns = time_ns;
    timing->settled = false;
    timing->second_half =
        clk == (timing->choices.option[LCD_CHOICE_CLOCK_EDGE] == LCD_EDGE_FALLING);
    if (timing->second_half) {
        return;
    }
    timing->active_edge_ns = time_ns;
    /* This keeps up with `clock` until the display is first enabled, and then stays behind. */
    timing->never_enabled +=
        timing->never_enabled == timing->clock && timing->now.settings.enabled != LCD_BIT_1;
    lcd_period_t *period = &timing->history[++timing->clock % LCD_HISTORY];
    period->at_edge = timing->now;
    if (time_ns <= timing->superseded_until_ns) {
        merge_content(&period->at_edge, &timing->superseded);
        timing->superseded_until_ns = 0;
    }
    period->during = period->at_edge;
    apply_restarts(timing, &timing->now);
}

static void merge_settings_since(const lcd_timing_t *timing, uint64_t since,
                                 lcd_settings_t *settings) {
    for (uint64_t clock = since; clock <= timing->clock && clock <= timing->settings_changed + 1;
         clock++) {
        lcd_settings_merge(settings, &period_at(timing, clock)->during.settings);
    }
}

lcd_settings_t lcd_timing_recent_settings(const lcd_timing_t *timing) {
    lcd_settings_t settings = timing->now.settings;
    merge_settings_since(timing, timing->clock - LCD_CHANGE_CLOCKS, &settings);
    return settings;
}

void lcd_timing_recent_ram(const lcd_timing_t *timing, uint8_t enabled, lcd_ram_t *ram) {
    if (enabled != LCD_BIT_EITHER) {
        merge_ram_since(timing, timing->clock - LCD_CHANGE_CLOCKS, ram);
        return;
    }
    /* While the display is off, its register may be cleared, or keep any row that it has had. */
    *ram = timing->ram_since_disabled;
    lcd_ram_mix_rows(ram);
    memset(ram->may_be_0, 0xff, sizeof ram->may_be_0);
}

/* Returns the clock at which the present frame began. With half-frame inversion the pins may not
 * show which half comes first, so this takes the earlier of the two possible starts. */
static uint64_t frame_start(const lcd_timing_t *timing, uint32_t position) {
    enum { HALF = LCD_FRAME_CLOCKS / 2 };
    bool ambiguous = timing->choices.option[LCD_CHOICE_INVERSION] == LCD_INVERSION_HALF_FRAME;
    return timing->clock - (ambiguous ? position % HALF + HALF : position);
}

void lcd_timing_view(const lcd_timing_t *timing, uint32_t offset, lcd_view_t *view) {
    lcd_scene_t *scene = &view->scene;
    scene->position = (uint32_t)((timing->clock + offset) % LCD_FRAME_CLOCKS);
    scene->selection = NULL;
    /* A change has until the end of the next whole frame to take effect. So anything since the
     * start of the previous frame may still be under way. */
    uint64_t unsettled = frame_start(timing, scene->position) - LCD_FRAME_CLOCKS;
    scene->settings = period_at(timing, timing->clock)->at_edge.settings;
    if (timing->choices.option[LCD_CHOICE_MODE_CHANGE] == LCD_CHANGE_MIXTURE) {
        merge_settings_since(timing, unsettled, &scene->settings);
    }
    view->lost = timing->lost >= unsettled;
    view->realigning = timing->realigned >= unsettled;
    view->blink_checkable = timing->blink_lost < unsettled &&
                            lcd_is_single(scene->settings.blink) &&
                            scene->settings.blink != LCD_NO_BLINK;
}

/* Points the view at the RAM contents that the display register may hold now. */
static void latch_ram(const lcd_timing_t *timing, lcd_view_t *view) {
    lcd_scene_t *scene = &view->scene;
    uint32_t latch = timing->choices.option[LCD_CHOICE_LATCH];
    scene->ram = &timing->now.ram;
    if (scene->settings.enabled == LCD_BIT_EITHER &&
        timing->choices.option[LCD_CHOICE_MODE_CHANGE] == LCD_CHANGE_MIXTURE) {
        lcd_timing_recent_ram(timing, LCD_BIT_EITHER, &view->ram);
        scene->ram = &view->ram;
        return;
    }
    if (latch_has_caught_up(timing)) {
        return;
    }
    /* The time of the last latch is unknown if the design varies it, or if new settings have moved
     * the slots and phases and perhaps reloaded the register. Any RAM contents since the start of
     * the frame may then show. */
    if (latch == LCD_LATCH_VARIES || !lcd_is_single(scene->settings.mode) ||
        timing->settings_changed + LCD_FRAME_CLOCKS >= timing->clock) {
        merge_ram_since(timing, frame_start(timing, scene->position) - 1, &view->ram);
        scene->ram = &view->ram;
    } else if (latch == LCD_LATCH_AT_ONCE) {
        scene->ram = &period_at(timing, timing->clock)->during.ram;
    } else {
        uint32_t slot = LCD_FRAME_CLOCKS / lcd_mode_backplanes(scene->settings.mode);
        const uint32_t every[] = {[LCD_LATCH_PHASE] = slot / 2,
                                  [LCD_LATCH_SLOT] = slot,
                                  [LCD_LATCH_FRAME] = LCD_FRAME_CLOCKS,
                                  [LCD_LATCH_CLOCK] = 1};
        uint64_t latched = timing->clock - scene->position % every[latch];
        scene->ram = &period_at(timing, latched)->at_edge.ram;
        if (timing->choices.option[LCD_MAY_LATCH_EARLY]) {
            merge_ram_since(timing, latched, &view->ram);
            scene->ram = &view->ram;
        }
    }
}

void lcd_timing_view_content(const lcd_timing_t *timing, lcd_view_t *view) {
    lcd_scene_t *scene = &view->scene;
    latch_ram(timing, view);
    if (view->blink_checkable) {
        scene->blink_halves =
            lcd_blink_halves(&timing->blink, timing->clock, scene->settings.blink);
    } else {
        scene->blink_halves =
            scene->settings.blink == LCD_NO_BLINK ? LCD_BLINK_ON : LCD_BLINK_EITHER;
    }
}
