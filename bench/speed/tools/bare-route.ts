import 'reflect-metadata';
import { Controller, HttpCode, Module, Post, UploadedFile, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-express';

/** The least that NestJS can do with an uploaded JSON file: no checks, no quota and no log. */
@Controller()
class BareController {
  @Post('api/v1/biom/process')
  @HttpCode(200)
  @UseInterceptors(FileInterceptor('file'))
  echo(@UploadedFile() file: { buffer: Buffer }): unknown {
    return JSON.parse(String(file.buffer));
  }
}

@Module({ controllers: [BareController] })
class BareModule {}

const app = await NestFactory.create(BareModule, { logger: false });
await app.listen(0, '127.0.0.1');
process.on('disconnect', () => process.exit()).send!(await app.getUrl());
