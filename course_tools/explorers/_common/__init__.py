"""What the chapters' explorers are built from: functions, measurements, colours and marks."""
