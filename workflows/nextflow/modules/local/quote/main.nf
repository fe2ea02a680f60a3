// One word for the shell.
def quoted(text) {
    return "'" + text.toString().replace("'", "'\\''") + "'"
}
