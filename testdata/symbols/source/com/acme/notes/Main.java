package com.acme.notes;

import android.app.Activity;

public class Main extends Activity {
    private final Store store = new Store();

    @Override
    protected void onResume() {
        super.onResume();
        setTitle(store.title());
    }
}
