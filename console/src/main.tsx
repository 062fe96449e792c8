import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { App } from './app.js';
import { PREFIX } from './base-path.js';

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <StrictMode>
      <Router base={`${PREFIX}/console`}>
        <App />
      </Router>
    </StrictMode>,
  );
}
