// This file does not sit in its package's folder, as Kotlin allows.
package com.acme.notes

class Store {
    private val notes = mutableListOf<String>()

    fun loadInBackground() = Thread(::load, "NoteLoader").start()

    fun title(): String = synchronized(this) { notes.firstOrNull() ?: "" }

    fun load() = synchronized(this) {
        waitForDisk()
        notes.add("Groceries")
    }

    private fun waitForDisk() {
        Thread.sleep(10_000)
    }
}
