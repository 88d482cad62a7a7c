import { script } from './project';
import { packageExtension } from './vsix';

script(packageExtension);
