"""What the chapters teach, a file a method. A public function checks its input once, on entry."""
