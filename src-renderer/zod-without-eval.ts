import * as z from 'zod';

// zod would otherwise try `new Function` when the first schema is made, which the content security policy forbids.
z.config({ jitless: true });
