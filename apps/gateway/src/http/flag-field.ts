import { applyDecorators } from '@nestjs/common';
import { ApiPropertyOptional, type ApiPropertyOptions } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsBoolean, IsOptional } from 'class-validator';

/** A true-or-false field of a form or query, in the spellings that clients and HTML forms use. */
export function FlagField(docs: { description: string } & Pick<ApiPropertyOptions, 'deprecated'>): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: Boolean, default: false, ...docs }),
    Transform(({ value }: { value: unknown }) => {
      if (typeof value !== 'string') return value;
      if (/^(true|1|yes|on)$/i.test(value.trim())) return true;
      return /^(false|0|no|off|)$/i.test(value.trim()) ? false : value;
    }),
    IsOptional(),
    IsBoolean({ message: '$property must be true or false' }),
  );
}
