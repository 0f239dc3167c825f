package io.epistream.worker.sharing;

import io.epistream.worker.settings.SharedTopics;

/** The shared topics that a worker may use, and the largest record that each of its own takes. */
public record Access(SharedTopics topics, int studyBytes, int partBytes, int pieceBytes) {}
