#include "harness/base/board.h"

#include <ctype.h>
#include <string.h>

board_t board_default(const lcd_part_t *part) {
    return (board_t){.part = part, .device_count = 1, .ff = true};
}

static bool add_device(board_t *board, const char *pair, size_t length, error_info_t *error) {
    if (length != 3 || !isdigit((uint8_t)pair[0]) || pair[1] != ':' || !isdigit((uint8_t)pair[2])) {
        return error_set(error, STATUS_BAD_INPUT, "'%.*s' is not an SA0:A pair such as 0:1",
                         (int)length, pair);
    }
    board_device_t device = {(uint8_t)(pair[0] - '0'), (uint8_t)(pair[2] - '0')};
    if (device.sa0 > 1 || device.a >= board->part->subaddresses) {
        return error_set(error, STATUS_BAD_INPUT,
                         "impossible strap %.3s: the %s has SA0 0 or 1, and A 0 to %d", pair,
                         board->part->name, board->part->subaddresses - 1);
    }
    for (uint32_t i = 0; i < board->device_count; i++) {
        if (board->devices[i].sa0 == device.sa0 && board->devices[i].a == device.a) {
            return error_set(error, STATUS_BAD_INPUT, "two devices are strapped %.3s", pair);
        }
    }
    board->devices[board->device_count++] = device;
    return true;
}

bool board_parse_devices(board_t *board, const char *list, error_info_t *error) {
    static const char separators[] = ", \t";
    board->device_count = 0;
    while (*(list += strspn(list, separators)) != '\0') {
        size_t length = strcspn(list, separators);
        if (!add_device(board, list, length, error)) {
            return false;
        }
        list += length;
    }
    return board->device_count > 0 ||
           error_set(error, STATUS_BAD_INPUT, "no device is listed; give SA0:A pairs such as 0:0");
}
