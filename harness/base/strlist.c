#include "harness/base/strlist.h"

#include <dirent.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/base/memory.h"
#include "harness/base/outfile.h"
#include "harness/base/paths.h"
#include "harness/base/text.h"

void strlist_add(strlist_t *words, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *word = memory_new(size, 1);
    va_start(arguments, format);
    vsnprintf(word, size, format, arguments);
    va_end(arguments);
    words->items = memory_grow(words->items, &words->capacity, words->count + 1, sizeof(char *));
    words->items[words->count++] = word;
    words->items[words->count] = NULL;
}

void strlist_split_at(strlist_t *words, const char *text, const char *separators) {
    for (text += strspn(text, separators); *text != '\0'; text += strspn(text, separators)) {
        size_t length = strcspn(text, separators);
        strlist_add(words, "%.*s", (int)length, text);
        text += length;
    }
}

void strlist_split(strlist_t *words, const char *text) {
    strlist_split_at(words, text, " ");
}

void strlist_extend(strlist_t *words, const char *prefix, const strlist_t *from) {
    for (size_t index = 0; index < from->count; index++) {
        strlist_add(words, "%s%s", prefix, from->items[index]);
    }
}

void strlist_add_files(strlist_t *words, const char *folder, const char *ending) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int index = 0; index < count; index++) {
        const struct dirent *entry = entries[index];
        if (entry->d_name[0] != '.' && entry->d_type != DT_DIR &&
            paths_has_ending(entry->d_name, ending)) {
            strlist_add(words, "%s/%s", folder, entry->d_name);
        }
        free(entries[index]);
    }
    free(entries);
}

bool strlist_add_lines(strlist_t *words, const char *folder, const char *name) {
    char *path = memory_format("%s/%s", folder, name);
    char *text = strlist_read_file(path, NULL);
    free(path);
    if (text == NULL) {
        return false;
    }
    strlist_split_at(words, text, "\r\n");
    free(text);
    return true;
}

bool strlist_has(const strlist_t *words, const char *word) {
    for (size_t index = 0; index < words->count; index++) {
        if (strcmp(words->items[index], word) == 0) {
            return true;
        }
    }
    return false;
}

char *strlist_join(const strlist_t *words, const char *separator) {
    size_t size = 1;
    for (size_t index = 0; index < words->count; index++) {
        size += strlen(words->items[index]) + strlen(separator);
    }
    char *text = memory_new(size, 1);
    char *end = text;
    for (size_t index = 0; index < words->count; index++) {
        end = stpcpy(stpcpy(end, index > 0 ? separator : ""), words->items[index]);
    }
    return text;
}

bool strlist_save(const strlist_t *words, const char *folder, const char *name,
                  error_info_t *error) {
    char *path = memory_format("%s/%s", folder, name);
    outfile_t file;
    bool saved = outfile_open(&file, path, error);
    for (size_t index = 0; saved && index < words->count; index++) {
        fprintf(file.stream, "%s\n", words->items[index]);
    }
    free(path);
    return saved && outfile_commit(&file, error);
}

bool strlist_save_line(const char *line, const char *folder, const char *name,
                       error_info_t *error) {
    return strlist_save(&(strlist_t){.items = (char **)&line, .count = 1}, folder, name, error);
}

void strlist_free(strlist_t *words) {
    for (size_t index = 0; index < words->count; index++) {
        free(words->items[index]);
    }
    free(words->items);
    *words = (strlist_t){0};
}

char *strlist_read_file(const char *path, size_t *size) {
    struct stat info;
    if (stat(path, &info) != 0) {
        return NULL;
    }
    if (!S_ISREG(info.st_mode)) {
        errno = S_ISDIR(info.st_mode) ? EISDIR : EINVAL;
        return NULL;
    }
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return NULL;
    }
    char *text = memory_new((size_t)info.st_size + 1, 1);
    size_t length = fread(text, 1, (size_t)info.st_size, file);
    fclose(file);
    if (size != NULL) {
        *size = length;
    }
    return text;
}

char *strlist_read_text(const char *path, error_info_t *error) {
    text_t *file = text_open(path, path, error);
    strlist_t lines = {0};
    for (text_line_t line; file != NULL && text_read(file, &line, error);) {
        strlist_add(&lines, "%s", line.chars);
    }
    text_close(file);
    char *text = strlist_join(&lines, "\n");
    strlist_free(&lines);
    return text;
}
