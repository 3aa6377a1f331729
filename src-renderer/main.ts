import './zod-without-eval';
import 'katex/dist/katex.min.css';
import './styles/theme.css';
import './styles/controls.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { Workspace } from './state/workspace.svelte';

const workspace = new Workspace(window.delaylab);
void workspace.start().then(() => mount(App, { target: document.body, props: { workspace } }));
