from vine.ui.frame import frame

study = frame("Home")
