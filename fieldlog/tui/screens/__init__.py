"""The screens away from the QSO, made of Textual's own widgets. They load when the first is opened."""
