package io.driftline.cli;

import io.driftline.config.JobFileException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second run out of a folder. The system lets go of it however the process ends. */
final class FolderLock implements AutoCloseable {
  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Creates the folder if need be. Locks for different purposes do not exclude each other. */
  static FolderLock acquire(Path folder, String purpose) throws IOException {
    Path file = folder.resolve("." + purpose + ".lock");
    FileChannel channel;
    try {
      Files.createDirectories(folder);
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (FileSystemException e) {
      throw new JobFileException(
          folder + " cannot hold the " + purpose + ": it is not a folder that can be written to");
    }
    if (!tryLock(channel)) {
      channel.close();
      throw new JobFileException(
          folder + " is in use by another run; choose another folder for the " + purpose);
    }
    return new FolderLock(file, channel);
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
    channel.close();
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }
}
